/** Starts Hazelcast members on loopback. */
@NullMarked
package io.gridbridge.testkit.hazelcast;

import org.jspecify.annotations.NullMarked;
