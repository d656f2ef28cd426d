import { Attribute, Component, Directive, HostAttributeToken, inject } from '@angular/core';

@Component({
  selector: 'app-divider',
  host: { role: 'separator', '[attr.aria-orientation]': "direction ?? 'horizontal'" },
  template: '',
})
export class Divider {
  constructor(@Attribute('direction') readonly direction: string | null) {}
}

@Directive({ selector: 'a[appTracked]', host: { '[attr.ping]': "'/track/' + campaign" } })
export class Tracked {
  readonly campaign = inject(new HostAttributeToken('campaign'));
}
