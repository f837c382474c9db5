/** What a store implements, and the values that it is handed. Start at {@link Store}. */
@NullMarked
package io.gridbridge.spi;

import org.jspecify.annotations.NullMarked;
