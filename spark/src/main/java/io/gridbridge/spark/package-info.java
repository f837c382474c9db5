/**
 * What a Spark job calls. One build serves Scala 2.12 and 2.13, so nothing here calls a method
 * whose signature holds a Scala collection.
 */
@NullMarked
package io.gridbridge.spark;

import org.jspecify.annotations.NullMarked;
