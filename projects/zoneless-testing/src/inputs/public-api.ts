export { mount } from './mount';
export type { Mounted, MountedTemplate, MountOptions, MountTemplateOptions } from './mount-types';
export { byPublicName } from './names';
export { probeRequiredInputs } from './probe';
export { requiredInputs } from './required-inputs';
export { setInputs } from './set-inputs';
export type { Inputs, Outputs } from './types';

// For the other entry points; not part of the contract.
export { describeValue as _describeValue, nearest as _nearest } from './describe';
export { assertFixture as _assertFixture, containerOf as _containerOf } from './fixtures';
