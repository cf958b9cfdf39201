import type { SendMailOptions } from 'nodemailer';
import type { Submitted } from '../webhooks/webhook.schemas.js';
import { answerText } from './answer-text.js';

/**
 * Plain text. Of what the visitor typed, only an answer that passed as an email address reaches a header.
 * Answers are indented, so that none can pass for a question or for the footer.
 */
export function messageAbout(submission: Submitted, formName: string, siteName: string): SendMailOptions {
  const { id, answers, path, createdAt } = submission;
  const replyTo = answers.find(({ type, value }) => type === 'email' && value !== '');
  const parts = answers.map(
    (answer) => `${answer.label}\n${(answerText(answer) || '–').replace(/^/gm, '    ')}`,
  );
  return {
    subject: `${formName}: new submission on ${siteName}`,
    replyTo: replyTo && { name: '', address: answerText(replyTo) },
    headers: { 'Auto-Submitted': 'auto-generated' },
    text: `${parts.join('\n\n')}\n\nSent from ${path} at ${createdAt}. Submission ${id}.\n`,
  };
}
