import { Module } from '@nestjs/common';
import { namedController } from '../../core/publishing/named-routes.js';
import { CopyName } from '../../platform/http/fields.js';
import { componentOperations, createComponent } from './component.operations.js';
import { Component, ComponentList, CreateComponent, UpdateComponent } from './component.schemas.js';
import { PropertiesController } from './properties.controller.js';

const controller = namedController({
  noun: 'Component',
  operations: componentOperations,
  create: createComponent,
  schemas: {
    create: CreateComponent,
    update: UpdateComponent,
    copy: CopyName,
    resource: Component,
    list: ComponentList,
  },
});

@Module({ controllers: [controller, PropertiesController] })
export class ComponentsModule {}
