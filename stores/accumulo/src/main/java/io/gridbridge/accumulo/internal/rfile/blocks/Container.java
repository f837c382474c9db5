package io.gridbridge.accumulo.internal.rfile.blocks;

import java.io.Closeable;
import java.io.DataOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import org.apache.accumulo.core.file.rfile.bcfile.Compression;
import org.apache.accumulo.core.file.rfile.bcfile.CompressionAlgorithm;
import org.apache.accumulo.core.file.rfile.bcfile.Utils;
import org.apache.accumulo.core.spi.crypto.NoFileEncrypter;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.compress.Compressor;
import org.jspecify.annotations.Nullable;

/**
 * Writes the BCFile around an RFile's blocks, unencrypted. Accumulo's own writer can only stream
 * through zlib, while libdeflate compresses a whole block at the same level in half the time.
 */
public final class Container implements Closeable {
  private static final byte[] MAGIC = HexFormat.of().parseHex("d111d36891b5d7b639df414092bae150");
  private static final int VERSION_3_0 = 3 << Short.SIZE;

  /** Where a block lies, and its size before compression. */
  record Region(long start, long size, long rawSize) {
    void write(DataOutput out) throws IOException {
      Utils.writeVLong(out, start);
      Utils.writeVLong(out, size);
      Utils.writeVLong(out, rawSize);
    }
  }

  private final FSDataOutputStream out;
  private final CompressionAlgorithm codec;
  private final @Nullable BlockDeflater deflater;
  private final DataOutputBuffer streamed = new DataOutputBuffer();

  public Container(FSDataOutputStream out, String codecName) throws IOException {
    this.out = out;
    this.codec = Compression.getCompressionAlgorithmByName(codecName);
    out.write(MAGIC);
    this.deflater = codecName.equals("gz") && ZlibBlocks.AVAILABLE ? new BlockDeflater() : null;
  }

  Region add(DataOutputBuffer block) throws IOException {
    return add(block.getData(), block.getLength());
  }

  Region add(byte[] block, int length) throws IOException {
    long start = out.getPos();
    if (deflater == null) {
      stream(block, length);
    } else {
      deflater.write(block, length, out);
    }
    return new Region(start, out.getPos() - start, length);
  }

  /** Ends the file with one named block. Without this call, no reader accepts the file. */
  public void finish(String name, DataOutputBuffer block) throws IOException {
    Map<String, Region> named = new TreeMap<>(Map.of(name, add(block)));
    DataOutputBuffer dataIndex = new DataOutputBuffer();
    Utils.writeString(dataIndex, codec.getName());
    // An RFile keeps its own index of the data blocks.
    Utils.writeVInt(dataIndex, 0);
    named.put("BCFile.index", add(dataIndex));

    long namesAt = out.getPos();
    Utils.writeVInt(out, named.size());
    for (Map.Entry<String, Region> entry : named.entrySet()) {
      Utils.writeString(out, "data:" + entry.getKey());
      Utils.writeString(out, codec.getName());
      entry.getValue().write(out);
    }
    long encryptionAt = out.getPos();
    byte[] encryption = new NoFileEncrypter().getDecryptionParameters();
    out.writeInt(encryption.length);
    out.write(encryption);
    out.writeLong(namesAt);
    out.writeLong(encryptionAt);
    out.writeInt(VERSION_3_0);
    out.write(MAGIC);
  }

  private void stream(byte[] block, int length) throws IOException {
    Compressor compressor = codec.getCompressor();
    try {
      OutputStream compressing = codec.createCompressionStream(streamed.reset(), compressor, 0);
      compressing.write(block, 0, length);
      // Accumulo's streams end their block on a flush.
      compressing.flush();
    } finally {
      codec.returnCompressor(compressor);
    }
    streamed.writeTo(out);
  }

  @Override
  public void close() throws IOException {
    try (deflater) {
      out.close();
    }
  }
}
