/** The Accumulo store: its connection, options and batch writer. It may change in any release. */
@NullMarked
package io.gridbridge.accumulo.internal;

import org.jspecify.annotations.NullMarked;
