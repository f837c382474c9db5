package io.gridbridge.toolkit.records;

import org.jspecify.annotations.Nullable;

/**
 * A stored value that no column can show. An update of the record around it leaves it as it is.
 *
 * @param reason completes "It is", as in "an object of a class that is missing"
 */
public record Opaque(String reason, @Nullable Object origin) {}
