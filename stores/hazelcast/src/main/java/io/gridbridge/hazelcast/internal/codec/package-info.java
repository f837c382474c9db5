/**
 * An application's keys and values: taken apart without their classes, and carried to another
 * cluster.
 */
@NullMarked
package io.gridbridge.hazelcast.internal.codec;

import org.jspecify.annotations.NullMarked;
