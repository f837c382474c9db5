/** Reads logs from a running application's replication endpoint. */
@NullMarked
package io.gridbridge.eventuate.internal.endpoint;

import org.jspecify.annotations.NullMarked;
