export { formatTexts, type ChangedFile } from './format-texts';
export { formatEdits } from './format-edits';
