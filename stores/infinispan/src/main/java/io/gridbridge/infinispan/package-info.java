/** The typed options that jobs give to the Infinispan store. */
@NullMarked
package io.gridbridge.infinispan;

import org.jspecify.annotations.NullMarked;
