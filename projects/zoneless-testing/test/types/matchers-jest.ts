// Compiled, never run.
import 'zoneless-testing/jest';

declare const subject: object;

expect(class {}).toRequireInputs('a', 'b');
expect(subject).not.toHaveRequiredInputsSet();
expect(subject).toHaveNoStaleViews();
expect(() => 1).toThrowRequiredInputError('a');
const pending: PromiseLike<void> = expect(Promise.resolve()).rejects.toThrowRequiredInputError('a');
await pending;
// @ts-expect-error no name
expect(class {}).toRequireInputs();
// @ts-expect-error a name is a string
expect(() => 1).toThrowRequiredInputError(1);
// @ts-expect-error it takes no argument
expect(subject).not.toHaveNoStaleViews(true);
