package io.gridbridge.hazelcast.internal;

import org.jspecify.annotations.Nullable;

/** One record of a read. Only a projection can leave a part null. */
record Row(@Nullable Object key, @Nullable Object value) {}
