import '../../zone';
import '@angular/compiler';
import { getTestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import 'zoneless-testing/vitest';

getTestBed().initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
