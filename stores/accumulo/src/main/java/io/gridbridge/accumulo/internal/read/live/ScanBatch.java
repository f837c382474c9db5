package io.gridbridge.accumulo.internal.read.live;

import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.accumulo.internal.records.RecordMaker;
import java.util.Objects;
import org.apache.accumulo.core.data.Key;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TProtocolException;
import org.apache.thrift.protocol.TType;
import org.apache.thrift.transport.TTransport;
import org.jspecify.annotations.Nullable;

/**
 * One reply of a scan, decoded straight from its frame. Thrift's generated code makes a dozen
 * objects per cell on the way. Anything unexpected throws.
 */
final class ScanBatch {

  /** Field types in Thrift's compact protocol. */
  private static final int I64 = 6;

  private static final int BINARY = 8;
  private static final int STRUCT = 12;

  /** A field header's high half is the step from the last field's id. */
  private static final int NEXT_FIELD = 1 << 4;

  /** The id of the last field of a key. */
  private static final int TIMESTAMP = 5;

  private final RawCell last = new RawCell();
  private byte[] frame = {};
  private int at;
  private int cellsLeft;

  boolean more;

  /** Reads a {@code ScanResult} struct. */
  void read(TProtocol in) throws TException {
    cellsLeft = 0;
    in.readStructBegin();
    expect(in, 1, TType.LIST);
    int count = in.readListBegin().size;
    TTransport transport = in.getTransport();
    // Copied, as the connection may serve another thread before these cells are read.
    int size = transport.getBytesRemainingInBuffer();
    if (frame.length < size) {
      frame = new byte[size + size / 8];
    }
    System.arraycopy(transport.getBuffer(), transport.getBufferPosition(), frame, 0, size);
    at = 0;
    for (int i = 0; i < count; i++) {
      require(readCell(last) && at <= size);
    }
    transport.consumeBuffer(at);
    in.readListEnd();
    expect(in, 2, TType.BOOL);
    more = in.readBool();
    end(in);
    at = 0;
    cellsLeft = count;
  }

  /** Of a batch that has just been read; null if it is empty. */
  @Nullable Key lastKey() {
    return cellsLeft == 0 ? null : last.key(RecordMaker.PLAIN);
  }

  /** Writes the next cell over the one before it, or returns false. */
  boolean next(RawCell cell) {
    return cellsLeft-- > 0 && readCell(cell);
  }

  static void expect(TProtocol in, int id, byte type) throws TException {
    TField field = in.readFieldBegin();
    require(field.id == id && field.type == type);
  }

  static void end(TProtocol in) throws TException {
    require(in.readFieldBegin().type == TType.STOP);
    in.readStructEnd();
  }

  static void require(boolean expected) throws TException {
    if (!expected) {
      throw new TProtocolException("Not the reply of a successful scan.");
    }
  }

  /** The server leaves out each field that equals the one in the key before. */
  private boolean readCell(RawCell cell) {
    boolean expected = frame[at++] == (NEXT_FIELD | STRUCT);
    boolean newRow = false;
    boolean newColumn = false;
    int id = 0;
    int header = frame[at++];
    while ((header & 0xf) == BINARY) {
      id += header >> 4;
      int length = readLength();
      switch (id) {
        case 1 -> newRow = cell.row.set(0, frame, at, length);
        case 2 -> newColumn |= cell.family.set(0, frame, at, length);
        case 3 -> newColumn |= cell.qualifier.set(0, frame, at, length);
        case 4 -> newColumn |= cell.visibility.set(0, frame, at, length);
        default -> expected = false;
      }
      at += length;
      header = frame[at++];
    }
    expected &= (header & 0xf) == I64 && id + (header >> 4) == TIMESTAMP;
    cell.starts = RawCell.Start.of(newRow, newColumn);
    long zigzag = readNumber();
    cell.timestamp = zigzag >>> 1 ^ -(zigzag & 1);
    expected &= frame[at++] == TType.STOP && frame[at++] == (NEXT_FIELD | BINARY);
    int length = readLength();
    cell.setValue(frame, at, length);
    at += length;
    return expected && frame[at++] == TType.STOP;
  }

  private int readLength() {
    int length = (int) readNumber();
    Objects.checkFromIndexSize(at, length, frame.length);
    return length;
  }

  private long readNumber() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte b = frame[at++];
      number |= (b & 0x7fL) << shift;
      if (b >= 0) {
        return number;
      }
    }
  }
}
