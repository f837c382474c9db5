package io.gridbridge.infinispan;

import java.io.IOException;
import org.infinispan.protostream.MessageMarshaller;

/** Maps {@link Book} to its message. */
@SuppressWarnings({"deprecation", "removal"}) // The kind of marshaller that users already have.
public final class BookMarshaller implements MessageMarshaller<Book> {
  @Override
  public Book readFrom(ProtoStreamReader reader) throws IOException {
    return new Book(reader.readString("title"), reader.readInt("year"));
  }

  @Override
  public void writeTo(ProtoStreamWriter writer, Book book) throws IOException {
    writer.writeString("title", book.title());
    writer.writeInt("year", book.year());
  }

  @Override
  public Class<Book> getJavaClass() {
    return Book.class;
  }

  @Override
  public String getTypeName() {
    return "library.Book";
  }
}
