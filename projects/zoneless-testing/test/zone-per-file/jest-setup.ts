import '../../zone';
import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';
import 'zoneless-testing/jest';

setupZonelessTestEnv();
