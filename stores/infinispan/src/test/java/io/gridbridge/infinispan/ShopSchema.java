package io.gridbridge.infinispan;

import org.infinispan.protostream.GeneratedSchema;
import org.infinispan.protostream.annotations.ProtoSchema;

/** Has the ProtoStream processor generate the schema and marshaller of {@link Product}. */
@ProtoSchema(includeClasses = Product.class, schemaPackageName = "shop", service = false)
public interface ShopSchema extends GeneratedSchema {}
