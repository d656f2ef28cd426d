import { Component } from '@angular/core';

@Component({ selector: 'app-loans', template: '<h1>Your loans</h1>' })
export default class Loans {}
