import { CommonModule } from '@angular/common';
import type { Type } from '@angular/core';
import { declarablesIn, isPipeType } from './declarables';
import { definitionOf, nameOf } from './directive-def';

// A project need not have @angular/forms, so its directives are known by name and selector together.
const FORMS_CLASS = new RegExp(
  '^(?:ɵ?Ng(?:Model|ModelGroup|Form|ControlStatus|ControlStatusGroup|NoValidate|Select(?:Multiple)?Option)' +
    '|Form(?:Control|Group|Array)(?:Name|Directive)|(?:Form)?Field|FormRoot' +
    '|(?:Default|Number|Range|(?:Checkbox|Radio|Select|SelectMultiple)Control)ValueAccessor' +
    '|(?:Required|CheckboxRequired|Email|Pattern|Min|Max|MinLength|MaxLength)Validator)$',
);
const FORMS_SELECTOR =
  /(?:^|,)(?:ngModel(?:Group)?|form(?:Control|Group|Array)(?:Name)?|form(?:Field|Root)?|field|option)(?:,|$)/;

let common: Set<Type<unknown>> | undefined;

/** Whether a class is of `CommonModule` or Angular's forms, which are the template's own logic. */
export function isTemplateLogic(type: Type<unknown>): boolean {
  common ??= new Set(declarablesIn([CommonModule]));
  if (common.has(type)) return true;
  if (isPipeType(type) || !FORMS_CLASS.test(nameOf(type))) return false;
  return FORMS_SELECTOR.test(String(definitionOf(type).selectors));
}
