package io.gridbridge.toolkit.records;

import io.gridbridge.spi.rows.ColumnType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists, or maps, whose keys and values take turns. */
final class ContainerMold extends Mold {
  private static final long serialVersionUID = 1;

  /** In a longer one, an element that has moved is written anew. */
  private static final int MOST_SEARCHED = 1000;

  private final NativeType usual;
  private final List<Mold> parts;

  ContainerMold(@Nullable NativeType wrapper, NativeType usual, List<Mold> parts) {
    super(
        parts.size() == 1
            ? ColumnType.list(parts.get(0).type())
            : ColumnType.map(parts.get(0).type(), parts.get(1).type()),
        wrapper);
    this.usual = usual;
    this.parts = List.copyOf(parts);
  }

  @Override
  Object show(Object stored) {
    if (!(stored instanceof Composite container) || container.type().form() != usual.form()) {
      throw unlike(stored);
    }
    List<@Nullable Object> items = shown(container.parts());
    if (parts.size() == 1) {
      return items;
    }
    Map<Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i += 2) {
      Object key = items.get(i);
      if (key == null || map.containsKey(key)) {
        throw new Misfit("is a map with a null key, or with two that a row does not tell apart");
      }
      map.put(key, items.get(i + 1));
    }
    return map;
  }

  @Override
  Object build(Object value, @Nullable Object old) {
    List<@Nullable Object> items = new ArrayList<>();
    if (value instanceof Map<?, ?> map) {
      map.forEach((key, element) -> Collections.addAll(items, key, element));
    } else {
      items.addAll((List<?>) value);
    }
    Composite had = old instanceof Composite container ? container : null;
    List<@Nullable Object> before = had == null ? List.of() : new ArrayList<>(had.parts());
    List<@Nullable Object> shown = shown(before);
    List<@Nullable Object> stored = new ArrayList<>(items.size());
    for (int i = 0; i < items.size(); i += parts.size()) {
      int from = source(items, i, shown);
      for (int part = 0; part < parts.size(); part++) {
        stored.add(
            parts
                .get(part)
                .toStore(items.get(i + part), from < 0 ? absentIn(old) : before.get(from + part)));
      }
    }
    return Composite.of(had == null ? usual : had.type(), stored, had);
  }

  private List<@Nullable Object> shown(List<@Nullable Object> stored) {
    List<@Nullable Object> items = new ArrayList<>(stored.size());
    for (int i = 0; i < stored.size(); i++) {
      items.add(parts.get(i % parts.size()).toRow(stored.get(i)));
    }
    return items;
  }

  /**
   * Where an element or a key was before, or -1. In a list that kept its length, one that changed
   * stayed in place.
   */
  private int source(List<@Nullable Object> items, int at, List<@Nullable Object> before) {
    if (at < before.size() && same(items.get(at), before.get(at))) {
      return at;
    }
    for (int i = 0; i < before.size() && before.size() <= MOST_SEARCHED; i += parts.size()) {
      if (same(items.get(at), before.get(i))) {
        return i;
      }
    }
    return parts.size() == 1 && items.size() == before.size() ? at : -1;
  }
}
