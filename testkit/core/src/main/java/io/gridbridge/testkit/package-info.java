/** Runs real stores and Spark on loopback, each in a JVM of its own with its own class path. */
@NullMarked
package io.gridbridge.testkit;

import org.jspecify.annotations.NullMarked;
