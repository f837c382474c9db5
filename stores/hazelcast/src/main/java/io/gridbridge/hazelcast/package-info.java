/** Typed options for Hazelcast's maps and caches. */
@NullMarked
package io.gridbridge.hazelcast;

import org.jspecify.annotations.NullMarked;
