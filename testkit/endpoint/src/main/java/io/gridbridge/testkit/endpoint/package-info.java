/** Stands in for an application with a replication endpoint. */
@NullMarked
package io.gridbridge.testkit.endpoint;

import org.jspecify.annotations.NullMarked;
