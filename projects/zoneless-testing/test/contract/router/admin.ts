import { Component, NgModule } from '@angular/core';
import { RouterModule } from '@angular/router';

@Component({ selector: 'test-admin', template: 'admin', standalone: false })
export class Admin {}

@NgModule({
  declarations: [Admin],
  imports: [RouterModule.forChild([{ path: '', component: Admin }])],
})
export class AdminModule {}
