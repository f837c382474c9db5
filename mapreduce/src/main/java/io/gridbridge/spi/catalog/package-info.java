/**
 * What a store's {@link io.gridbridge.spi.rows.Catalog} may offer beyond creating and dropping
 * tables.
 */
@NullMarked
package io.gridbridge.spi.catalog;

import org.jspecify.annotations.NullMarked;
