/** What a store implements to take bulk loads. Start at {@link SortedImport}. */
@NullMarked
package io.gridbridge.bulk.spi;

import org.jspecify.annotations.NullMarked;
