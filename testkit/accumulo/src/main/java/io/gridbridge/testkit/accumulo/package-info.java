/** Accumulo's mini cluster, and classes that only its servers have. */
@NullMarked
package io.gridbridge.testkit.accumulo;

import org.jspecify.annotations.NullMarked;
