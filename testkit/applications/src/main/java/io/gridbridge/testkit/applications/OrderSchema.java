package io.gridbridge.testkit.applications;

import org.infinispan.protostream.GeneratedSchema;
import org.infinispan.protostream.annotations.ProtoSchema;
import org.infinispan.protostream.annotations.ProtoSyntax;
import org.infinispan.protostream.types.java.CommonTypes;

/** The shop's Protobuf types. */
@ProtoSchema(
    includeClasses = {Order.class, Order.Status.class, Order.Line.class, Order.Id.class},
    dependsOn = CommonTypes.class,
    schemaPackageName = "orders",
    syntax = ProtoSyntax.PROTO3,
    service = false)
public interface OrderSchema extends GeneratedSchema {}
