/** Tables over a map's entries as they are stored: as an application's records, and as bytes. */
@NullMarked
package io.gridbridge.toolkit.entries;

import org.jspecify.annotations.NullMarked;
