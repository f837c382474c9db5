package io.gridbridge.accumulo.internal.rfile.blocks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;

class BlockDeflaterTest {
  @Test
  void searchesForRepeatsOnlyWhileThatPays() throws IOException {
    assumeTrue(ZlibBlocks.AVAILABLE);
    Random random = new Random(1);
    byte[] noise = new byte[20_000];
    random.nextBytes(noise);
    StringBuilder text = new StringBuilder();
    while (text.length() < 20_000) {
      text.append("order ").append(random.nextInt(30)).append(" of ").append(random.nextInt(9));
    }
    byte[] repetitive = text.toString().getBytes(UTF_8);

    try (BlockDeflater deflater = new BlockDeflater()) {
      int small = size(deflater, repetitive);
      for (int block = 1; block < BlockDeflater.BLOCKS_PER_TRIAL; block++) {
        assertThat(size(deflater, repetitive)).isEqualTo(small);
      }
      assertThat(size(deflater, noise)).isGreaterThan(noise.length);
      for (int block = 1; block < BlockDeflater.BLOCKS_PER_TRIAL; block++) {
        assertThat(size(deflater, repetitive)).isGreaterThan(small);
      }
      assertThat(size(deflater, repetitive)).isEqualTo(small);
      assertThat(size(deflater, repetitive)).isEqualTo(small);
    }
  }

  /** Also checks that zlib reads the block back. */
  private static int size(BlockDeflater deflater, byte[] block) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    deflater.write(block, block.length, out);
    assertThat(new InflaterInputStream(new ByteArrayInputStream(out.toByteArray())))
        .hasBinaryContent(block);
    return out.size();
  }
}
