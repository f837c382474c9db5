/** A Spark serializer on JBoss Marshalling. It depends on no store and no other module. */
@NullMarked
package io.gridbridge.spark.marshalling;

import org.jspecify.annotations.NullMarked;
