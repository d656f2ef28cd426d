export { mount } from './mount';
export type { Mounted, MountedTemplate, MountOptions, MountTemplateOptions } from './mount-types';
export { byPublicName } from './names';
export { probeRequiredInputs } from './probe';
export { requiredInputs } from './required-inputs';
export { setInputs } from './set-inputs';
export type { Inputs, Outputs } from './types';
