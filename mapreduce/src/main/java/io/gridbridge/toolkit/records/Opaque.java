package io.gridbridge.toolkit.records;

import io.gridbridge.spi.Experimental;
import org.jspecify.annotations.Nullable;

/**
 * A stored value that no column can show. An update of the record around it leaves it as it is.
 *
 * @param reason completes "It is", as in "an object of a class that is missing"
 */
@Experimental
public record Opaque(String reason, @Nullable Object origin) {}
