import { ConfigurableModuleBuilder, type ConfigurableModuleHost } from '@nestjs/common';
import type { MasterpageOptions } from './options.js';

const definition: ConfigurableModuleHost<MasterpageOptions, 'forRoot', 'create', object> =
  new ConfigurableModuleBuilder<MasterpageOptions>().setClassMethodName('forRoot').build();

export const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } = definition;
