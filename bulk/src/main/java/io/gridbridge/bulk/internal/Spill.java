package io.gridbridge.bulk.internal;

import io.gridbridge.bulk.spi.SortedFormat;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/** A sorted run on the local disk: written once, then read once. */
final class Spill implements SortedFormat.Output, Closeable {
  private static final int BUFFER_SIZE = 128 << 10;

  private final FileChannel file;
  private ByteBuffer buffer = ByteBuffer.allocate(BUFFER_SIZE);
  private int keyStart;
  private int keyLength;
  private int valueLength;

  Spill(Path directory) throws IOException {
    // On Unix the name goes at once, so not even a killed task leaves the file behind.
    file =
        FileChannel.open(
            Files.createTempFile(Files.createDirectories(directory), "gridbridge-", ".spill"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  @Override
  public void append(byte[] bytes, int offset, int keySize, int valueSize) throws IOException {
    int size = keySize + valueSize;
    if (buffer.remaining() < Bytes.CELL_HEADER + size) {
      drain();
    }
    buffer.putInt(keySize).putInt(valueSize);
    if (buffer.remaining() < size) {
      drain();
      writeFully(ByteBuffer.wrap(bytes, offset, size));
    } else {
      buffer.put(bytes, offset, size);
    }
  }

  /** Ends the writing, and goes back to before the first cell. */
  void rewind() throws IOException {
    drain();
    file.position(0);
    buffer.flip();
  }

  boolean next() throws IOException {
    if (!buffer.hasRemaining() && file.position() == file.size()) {
      return false;
    }
    fill(Bytes.CELL_HEADER);
    keyLength = buffer.getInt();
    valueLength = buffer.getInt();
    fill(keyLength + valueLength);
    keyStart = buffer.position();
    buffer.position(keyStart + keyLength + valueLength);
    return true;
  }

  /** Orders two runs by their current keys. */
  @SuppressWarnings("ByteBufferBackingArray") // Allocated here, so the array starts at zero.
  int compareKeys(Spill other) {
    return Arrays.compareUnsigned(
        buffer.array(),
        keyStart,
        keyStart + keyLength,
        other.buffer.array(),
        other.keyStart,
        other.keyStart + other.keyLength);
  }

  @SuppressWarnings("ByteBufferBackingArray")
  void copyCellTo(SortedFormat.Output out) throws IOException {
    out.append(buffer.array(), keyStart, keyLength, valueLength);
  }

  private void fill(int needed) throws IOException {
    if (buffer.remaining() >= needed) {
      return;
    }
    buffer =
        needed > buffer.capacity() ? ByteBuffer.allocate(needed).put(buffer) : buffer.compact();
    while (buffer.position() < needed) {
      if (file.read(buffer) < 0) {
        throw new EOFException("A spill file ends in the middle of a cell.");
      }
    }
    buffer.flip();
  }

  private void drain() throws IOException {
    writeFully(buffer.flip());
    buffer.clear();
  }

  private void writeFully(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
