package io.gridbridge.infinispan;

import org.infinispan.protostream.annotations.Proto;

/** A value that is mapped to Protobuf by annotation. */
@Proto
public record Product(String name, int price) {}
