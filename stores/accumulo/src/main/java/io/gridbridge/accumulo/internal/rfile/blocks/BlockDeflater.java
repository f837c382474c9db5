package io.gridbridge.accumulo.internal.rfile.blocks;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Compresses {@code gz} blocks with libdeflate. A search for long repeats is most of the work, and
 * much data has few, so now and then a block is compressed both with and without it. The search is
 * left out while it saves little.
 */
final class BlockDeflater implements AutoCloseable {
  static final int BLOCKS_PER_TRIAL = 64;

  private static final int FASTEST_LEVEL = 1;
  private static final int ZLIB_DEFAULT_LEVEL = 6;
  private static final double MOST_GROWTH = 1.05;

  private final LibdeflateCompressor fast = new LibdeflateCompressor(FASTEST_LEVEL);
  private final LibdeflateCompressor thorough = new LibdeflateCompressor(ZLIB_DEFAULT_LEVEL);
  private LibdeflateCompressor chosen = thorough;
  private byte[] deflated = {};
  private long blocks;

  void write(byte[] block, int length, OutputStream out) throws IOException {
    int size;
    if (blocks++ % BLOCKS_PER_TRIAL == 0) {
      int fastSize = deflate(fast, block, length);
      size = deflate(thorough, block, length);
      chosen = fastSize <= MOST_GROWTH * size ? fast : thorough;
    } else {
      size = deflate(chosen, block, length);
    }
    out.write(deflated, 0, size);
  }

  private int deflate(LibdeflateCompressor compressor, byte[] block, int length) {
    int most = compressor.zlibCompressBound(length);
    if (deflated.length < most) {
      deflated = new byte[most + most / 8];
    }
    return compressor.zlibCompress(block, 0, length, deflated, 0, most);
  }

  @Override
  public void close() {
    fast.close();
    thorough.close();
  }
}
