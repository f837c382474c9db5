/**
 * An application's own values as columns. A store takes them apart with a {@code RecordFormat}, and
 * one walk does the rest.
 */
@NullMarked
package io.gridbridge.toolkit.records;

import org.jspecify.annotations.NullMarked;
