import { _internals } from 'zoneless-testing';

const { describeValue, nearest } = _internals;

const ROLES = `alert alertdialog application article banner blockquote button caption cell checkbox
  code columnheader combobox comment complementary contentinfo definition deletion
  dialog directory document emphasis feed figure form generic grid gridcell group
  heading image img insertion link list listbox listitem log main mark marquee math
  menu menubar menuitem menuitemcheckbox menuitemradio meter navigation none note
  option paragraph presentation progressbar radio radiogroup region row rowgroup
  rowheader scrollbar search searchbox sectionfooter sectionheader separator slider
  spinbutton status strong subscript suggestion superscript switch tab table tablist
  tabpanel term textbox time timer toolbar tooltip tree treegrid treeitem`.split(/\s+/);

/** Throws unless `role` is one of ARIA's: a misspelt one would pass every check that it is absent. */
export function checkRole(role: unknown): void {
  const isText = typeof role === 'string';
  if (isText && (ROLES.includes(role) || /^(?:doc|graphics)-/.test(role))) return;
  const [near] = isText ? nearest(role, ROLES) : [];
  throw new TypeError(
    `byRole() needs the name of a role, but got ${describeValue(role)}.` +
      (near ? ` Did you mean "${near}"?` : ''),
  );
}
