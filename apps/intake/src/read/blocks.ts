export const BLOCK_SIZE = 64 * 1024;

/**
 * The same bytes in blocks of one size, the last excepted. Whatever is guessed from a block then
 * depends on the file alone, never on how a pipe or a network happened to cut it.
 */
export async function* toBlocks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer, void> {
  let block = Buffer.allocUnsafe(BLOCK_SIZE);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let taken = 0; taken < chunk.length;) {
      const part = chunk.subarray(taken, taken + BLOCK_SIZE - filled);
      block.set(part, filled);
      taken += part.length;
      filled += part.length;
      if (filled < BLOCK_SIZE) continue;
      yield block;
      [block, filled] = [Buffer.allocUnsafe(BLOCK_SIZE), 0];
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}
