import type { Page } from 'express-hypermedia';
import type { Database } from './database';

export interface AttachmentRow {
  id: number;
  orderId: number;
  name: string;
  /** What the client said that it is. */
  mediaType: string;
  size: number;
}

const SELECT = 'SELECT id, orderId, name, mediaType, length(content) AS size FROM attachments';

export class Attachments {
  constructor(private readonly database: Database) {}

  find(orderId: number, id: number): AttachmentRow | undefined {
    const sql = `${SELECT} WHERE orderId = :orderId AND id = :id`;
    return this.database.query<AttachmentRow>(sql, { orderId, id })[0];
  }

  page(orderId: number, { limit, offset }: Page) {
    const sql = `${SELECT} WHERE orderId = :orderId ORDER BY id LIMIT :limit OFFSET :offset`;
    return {
      rows: this.database.query<AttachmentRow>(sql, { orderId, limit, offset }),
      total: this.database.count('FROM attachments WHERE orderId = :orderId', { orderId }),
    };
  }

  contentOf({ id }: AttachmentRow): Buffer {
    const [row] = this.database.query<{ content: ArrayBuffer }>(
      'SELECT content FROM attachments WHERE id = :id',
      { id },
    );
    return Buffer.from(row?.content ?? new ArrayBuffer(0));
  }

  add(orderId: number, name: string, mediaType: string, content: Buffer): number {
    return this.database.run(
      'INSERT INTO attachments (orderId, name, mediaType, content) VALUES (:orderId, :name, :mediaType, :content)',
      { orderId, name, mediaType, content },
    );
  }
}
