/** What one of Angular's errors says is missing. */
export interface RequiredError {
  kind: 'input' | 'model' | 'attribute';
  /** Absent where Angular does not say. */
  name?: string;
}

const REQUIRED_INPUT = 950;
const REQUIRED_MODEL = 952;
const NO_PROVIDER = 201;

/** Recognises Angular's errors for a required input, a required model and a host attribute. */
export function parseRequiredError(error: unknown): RequiredError | undefined {
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  if (typeof code !== 'number' || typeof message !== 'string' || !message.startsWith('NG0')) {
    return undefined;
  }
  switch (Math.abs(code)) {
    case REQUIRED_INPUT:
      return { kind: 'input', name: /Input "(.+?)" is required/.exec(message)?.[1] };
    case REQUIRED_MODEL:
      return { kind: 'model' };
    case NO_PROVIDER: {
      const name = /No provider (?:found )?for `?HostAttributeToken ([^\s`]+)/.exec(message)?.[1];
      return name === undefined ? undefined : { kind: 'attribute', name };
    }
    default:
      return undefined;
  }
}
