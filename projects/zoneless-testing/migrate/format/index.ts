export { formatTexts, type ChangedFile } from './format-texts';
