package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static io.gridbridge.ignite.Fixture.SANDBOX;
import static io.gridbridge.ignite.Fixture.request;
import static io.gridbridge.ignite.Fixture.small;
import static io.gridbridge.ignite.Fixture.sql;
import static io.gridbridge.ignite.Fixture.withRows;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.internal.Connections;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Names, creation and replacement of tables, as the engine asks for them. */
class CatalogIT {
  private static final RowSchema PEOPLE =
      new RowSchema(
          List.of(new Column("id", ColumnType.LONG), new Column("name", ColumnType.STRING)),
          List.of(0));

  private static TableIdentity identity(int server, String name) {
    ClientProperties one =
        ClientProperties.of(SANDBOX.properties())
            .with("ignite.addresses", Fixture.addresses().split(",", -1)[server]);
    return Connections.call(one, connection -> connection.identify(request(name))).orElseThrow();
  }

  private static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  @Test
  void aTableHasOneIdentityUnderEveryNameAndAddress() {
    String name = small();
    sql("CREATE TABLE " + name + " (id INT PRIMARY KEY, n INT) WITH \"template=replicated*\"");

    assertThat(List.of(upper(name), "public." + name, "SQL_PUBLIC_" + upper(name)))
        .allSatisfy(other -> assertThat(identity(1, other)).isEqualTo(identity(0, name)));
    assertThat(identity(0, name + "_other")).isNotEqualTo(identity(0, name));
  }

  @Test
  void everyCallFindsATableUnderAnotherCase() throws IOException {
    String name = small();
    TableIdentity before = identity(0, name);
    withRows(
        rows -> {
          rows.create(request(name), PEOPLE, Layout.ROWS);

          assertThat(identity(1, upper(name))).isEqualTo(before);
          assertThat(rows.exists(request(upper(name)))).isTrue();
          assertThat(rows.describe(request(upper(name)), null).orElseThrow().schema())
              .isEqualTo(PEOPLE);
          assertThat(rows.drop(request(upper(name)))).isTrue();
          assertThat(rows.exists(request(name))).isFalse();
        });
    assertThat(CLIENT.cacheNames()).doesNotContain(name);
    assertThat(CLIENT.cache("gridbridge_schemas").get(name)).isNull();
  }
}
