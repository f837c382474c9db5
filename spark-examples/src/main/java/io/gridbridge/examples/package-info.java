/**
 * The jobs in the shaded jar. They are run from the command line, and are not an API. A command
 * class names no Spark type, so that the jar also starts under plain Hadoop.
 */
@NullMarked
package io.gridbridge.examples;

import org.jspecify.annotations.NullMarked;
