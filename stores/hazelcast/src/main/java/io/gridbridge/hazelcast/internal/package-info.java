/**
 * The Hazelcast store; nothing here is API. Hazelcast's public client can neither read one
 * partition nor fetch ahead, so requests are built with its protocol codecs, in the two {@code
 * Table}s, and sent by {@code Client}.
 */
@NullMarked
package io.gridbridge.hazelcast.internal;

import org.jspecify.annotations.NullMarked;
