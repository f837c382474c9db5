package io.gridbridge.infinispan;

import java.io.Serializable;

/** A value that is mapped to Protobuf by {@code book.proto} and {@link BookMarshaller}. */
public record Book(String title, int year) implements Serializable {}
