export { mount } from './mount';
export type { Mounted, MountedTemplate, MountOptions, MountTemplateOptions } from './mount-types';
export { byPublicName } from './names';
export { probeRequiredInputs } from './probe';
export { requiredInputs } from './required-inputs';
export { setInputs } from './set-inputs';
export { showDeferred, type DeferState } from './show-deferred';
export type { Stub, StubControl, Stubs } from './stubs/stub-types';
export type { Inputs, Outputs } from './types';
