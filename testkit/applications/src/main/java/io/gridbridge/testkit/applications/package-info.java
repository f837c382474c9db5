/** A shop on each grid, written with no thought of GridBridge. */
@NullMarked
package io.gridbridge.testkit.applications;

import org.jspecify.annotations.NullMarked;
