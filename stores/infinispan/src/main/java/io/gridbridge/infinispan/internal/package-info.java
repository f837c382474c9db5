/** The store's implementation on the Hot Rod client. Any of it may change in any release. */
@NullMarked
package io.gridbridge.infinispan.internal;

import org.jspecify.annotations.NullMarked;
