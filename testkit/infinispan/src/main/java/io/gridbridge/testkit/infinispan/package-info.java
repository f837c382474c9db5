/** Hot Rod servers on loopback, and the classes that are deployed on them alone. */
@NullMarked
package io.gridbridge.testkit.infinispan;

import org.jspecify.annotations.NullMarked;
