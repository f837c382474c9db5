package io.gridbridge.bulk.spi;

import java.io.Serializable;

/** A finished file and the rows that it spans, so that an import need not open it. */
@SuppressWarnings("ArrayRecordComponent") // Only carried, never compared.
public record SortedFile(String batch, String name, byte[] firstRow, byte[] lastRow)
    implements Serializable {}
