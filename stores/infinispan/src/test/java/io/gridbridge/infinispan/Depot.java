package io.gridbridge.infinispan;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.infinispan.protostream.GeneratedSchema;
import org.infinispan.protostream.annotations.Proto;
import org.infinispan.protostream.annotations.ProtoField;
import org.infinispan.protostream.annotations.ProtoSchema;
import org.infinispan.protostream.annotations.ProtoSyntax;
import org.infinispan.protostream.descriptors.Type;
import org.infinispan.protostream.types.java.CommonTypes;

/** An application's classes, with a field of every kind that ProtoStream writes. */
@ProtoSchema(
    includeClasses = {Depot.Shelf.class, Depot.Crate.class, Depot.Grade.class, Depot.Label.class},
    dependsOn = CommonTypes.class,
    schemaPackageName = "depot",
    syntax = ProtoSyntax.PROTO3,
    allowNullFields = true,
    service = false)
public interface Depot extends GeneratedSchema {
  @Proto
  enum Grade {
    PLAIN,
    FINE
  }

  @Proto
  record Label(String text, Integer copies) {}

  @Proto
  record Shelf(String region, int number, Label label) {}

  /** Its fields are public for the generated marshaller. */
  final class Crate {
    @ProtoField(1)
    public String name;

    @ProtoField(2)
    public Integer amount;

    @ProtoField(3)
    public Long serial;

    @ProtoField(4)
    public Boolean open;

    @ProtoField(5)
    public Double weight;

    @ProtoField(6)
    public Float height;

    @ProtoField(7)
    public byte[] seal;

    @ProtoField(number = 8, type = Type.UINT32)
    public int u32;

    @ProtoField(number = 9, type = Type.UINT64)
    public long u64;

    @ProtoField(number = 10, type = Type.FIXED32)
    public int f32;

    @ProtoField(number = 11, type = Type.FIXED64)
    public long f64;

    @ProtoField(number = 12, type = Type.SINT32)
    public int s32;

    @ProtoField(number = 13, type = Type.SINT64)
    public long s64;

    @ProtoField(number = 14, type = Type.SFIXED32)
    public int sf32;

    @ProtoField(number = 15, type = Type.SFIXED64)
    public long sf64;

    @ProtoField(16)
    public Grade grade;

    @ProtoField(17)
    public Label label;

    @ProtoField(18)
    public List<Label> others;

    @ProtoField(19)
    public Map<String, Grade> grades;

    @ProtoField(20)
    public UUID id;
  }
}
