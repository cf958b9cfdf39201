import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import { PageRunner } from '../../delivery/rendering/page-runner.js';
import { FORM } from '../../engine/index.js';
import { HOURLY, JobRunner } from '../../platform/jobs/job-runner.js';
import { forms } from './form-records.js';
import { FormsController } from './forms.controller.js';
import { Mailer } from './mailer.js';
import { Reception } from './reception.js';
import { SubmissionsController } from './submissions.controller.js';
import { deleteExpiredSubmissions } from './submissions.js';

@Module({
  imports: [DeliveryModule],
  controllers: [FormsController, SubmissionsController],
  providers: [Mailer, Reception],
})
export class FormsModule {
  constructor(records: RecordStore, runner: PageRunner, reception: Reception, jobs: JobRunner) {
    records.provide(FORM, forms);
    runner.receiveEntries(reception.receive);
    jobs.repeat('delete-expired-submissions', HOURLY, deleteExpiredSubmissions);
  }
}
