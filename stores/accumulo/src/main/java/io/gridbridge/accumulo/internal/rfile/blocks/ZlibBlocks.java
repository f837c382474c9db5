package io.gridbridge.accumulo.internal.rfile.blocks;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.Closeable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Inflates whole {@code gz} blocks with libdeflate, which is about twice as fast as zlib. */
final class ZlibBlocks implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(ZlibBlocks.class);

  /** False where libdeflate has no native library; Accumulo's codec then does the work. */
  static final boolean AVAILABLE = loads();

  private final LibdeflateDecompressor inflater = new LibdeflateDecompressor();

  /** False if the block is corrupt. */
  boolean inflate(byte[] compressed, int at, int size, byte[] out, int rawSize) {
    try {
      inflater.zlibDecompress(compressed, at, size, out, 0, rawSize);
      return true;
    } catch (LibdeflateException e) {
      return false;
    }
  }

  @Override
  public void close() {
    inflater.close();
  }

  private static boolean loads() {
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (RuntimeException | LinkageError e) {
      LOG.info("Inflating with zlib, as libdeflate did not load: {}", e.toString());
      return false;
    }
  }
}
