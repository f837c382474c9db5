package io.gridbridge.toolkit.records;

import static java.util.Objects.requireNonNull;

import io.gridbridge.toolkit.rows.NestedMapping.Form;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Beans, records, enums, arrays and collections whose classes are at hand. A bean's parts are its
 * fields that are neither static nor transient. Storing an edited bean changes the object that was
 * opened.
 */
public class JavaObjects implements RecordFormat {
  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields =
              new ArrayList<>(
                  isJdk(type.getSuperclass()) ? List.of() : FIELDS.get(type.getSuperclass()));
          for (Field field : type.getDeclaredFields()) {
            if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
                && !field.isSynthetic()) {
              field.setAccessible(true);
              fields.add(field);
            }
          }
          return List.copyOf(fields);
        }
      };

  private static final ClassValue<JavaType> TYPES =
      new ClassValue<>() {
        @Override
        protected JavaType computeValue(Class<?> type) {
          NativeType.Form form = formOf(type);
          List<String> names = new ArrayList<>();
          for (Field field : form == NativeType.Form.RECORD ? FIELDS.get(type) : List.<Field>of()) {
            names.add(
                names.contains(field.getName())
                    ? field.getDeclaringClass().getSimpleName() + "_" + field.getName()
                    : field.getName());
          }
          return new JavaType(type, form, List.copyOf(names));
        }
      };

  private record JavaType(Class<?> held, Form form, List<String> fields) implements NativeType {
    @Override
    public String name() {
      return held.getName();
    }

    @Override
    public @Nullable Object declared(int part) {
      return form == Form.RECORD
          ? example(FIELDS.get(held).get(part).getGenericType())
          : held.isArray() ? example(held.getComponentType()) : null;
    }

    @Override
    public boolean takesNull(int field) {
      return !FIELDS.get(held).get(field).getType().isPrimitive();
    }
  }

  /** The objects that lead to a part. */
  private record Trail(Object object, @Nullable Trail outer) {}

  /** The class that a composite of this format has. */
  public static Optional<Class<?>> classOf(Composite composite) {
    return composite.type() instanceof JavaType type ? Optional.of(type.held()) : Optional.empty();
  }

  @Override
  public @Nullable Object open(Object stored) {
    return open(stored, null);
  }

  @Override
  public Object store(Object opened) {
    if (!(opened instanceof Composite composite)) {
      return opened instanceof Opaque opaque ? requireNonNull(opaque.origin()) : opened;
    }
    if (!(composite.type() instanceof JavaType type)) {
      return storeOther(composite);
    }
    if (!composite.edited()) {
      return requireNonNull(composite.origin());
    }
    List<@Nullable Object> parts = new ArrayList<>();
    composite.parts().forEach(part -> parts.add(part == null ? null : store(part)));
    try {
      return switch (type.form()) {
        case WRAPPER -> constant(type.held(), parts.get(0));
        case RECORD -> bean(type.held(), parts, composite.origin());
        case LIST, MAP -> container(type.held(), parts, composite.origin());
      };
    } catch (ReflectiveOperationException
        | IllegalArgumentException
        | ClassCastException
        | NullPointerException e) {
      throw new Misfit(
          "is refused by " + type.name() + " (" + Objects.requireNonNullElse(e.getCause(), e) + ")",
          e);
    }
  }

  /** For a store's own kinds of object among Java's. Null for any other. */
  protected @Nullable Object openOther(Object stored) {
    return null;
  }

  /** Takes what {@link #openOther} gave. */
  protected Object storeOther(Composite opened) {
    throw new Misfit("cannot hold " + Mold.describe(opened) + " inside a Java object");
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object open(@Nullable Object value, @Nullable Trail outer) {
    if (value == null || Scalars.has(value.getClass())) {
      return value;
    } else if (value instanceof Enum<?> constant) {
      return Composite.wrapping(TYPES.get(constant.getDeclaringClass()), constant.name(), value);
    }
    Object other = openOther(value);
    if (other != null) {
      return other;
    }
    for (Trail step = outer; step != null; step = step.outer()) {
      if (step.object() == value) {
        return new Opaque(
            "a reference back to the " + value.getClass().getName() + " around it", value);
      }
    }
    if (formOf(value.getClass()) == NativeType.Form.RECORD && !isBean(value.getClass())) {
      return new Opaque("a " + value.getClass().getName() + ", which has no column type", value);
    }
    JavaType type = TYPES.get(value.getClass());
    List<@Nullable Object> parts = parts(type, value);
    Trail trail = new Trail(value, outer);
    return Composite.lazy(type, parts.size(), at -> open(parts.get(at), trail), value);
  }

  private static List<@Nullable Object> parts(JavaType type, Object value) {
    List<@Nullable Object> parts = new ArrayList<>();
    if (value instanceof Map<?, ?> map) {
      map.forEach((key, element) -> Collections.addAll(parts, key, element));
    } else if (value instanceof Collection<?> items) {
      parts.addAll(items);
    } else if (type.held().isArray()) {
      IntStream.range(0, Array.getLength(value)).forEach(at -> parts.add(Array.get(value, at)));
    } else {
      try {
        for (Field field : FIELDS.get(type.held())) {
          parts.add(field.get(value));
        }
      } catch (IllegalAccessException e) {
        throw new Misfit("has a field that Java does not let a job read", e);
      }
    }
    return parts;
  }

  private static NativeType.Form formOf(Class<?> type) {
    if (type.isArray() || Collection.class.isAssignableFrom(type)) {
      return NativeType.Form.LIST;
    }
    return type.isEnum()
        ? NativeType.Form.WRAPPER
        : Map.class.isAssignableFrom(type) ? NativeType.Form.MAP : NativeType.Form.RECORD;
  }

  private static boolean isJdk(Class<?> type) {
    return type.getModule().isNamed();
  }

  /** The fields of the JDK's classes are closed, also where a class inherits them. */
  private static boolean isBean(Class<?> type) {
    Class<?> above = type.getSuperclass();
    return !isJdk(type)
        && above != null
        && (above == Object.class || above == Record.class || isBean(above));
  }

  /** Null where only a value can tell, as for an interface. */
  private static @Nullable Object example(Type declared) {
    Type raw = declared instanceof ParameterizedType generic ? generic.getRawType() : declared;
    if (!(raw instanceof Class<?> type)) {
      return null;
    }
    Class<?> boxed = MethodType.methodType(type).wrap().returnType();
    if (Scalars.has(boxed)) {
      return boxed;
    } else if (formOf(type) == NativeType.Form.RECORD
        && (!isBean(type) || Modifier.isAbstract(type.getModifiers()))) {
      return null;
    }
    List<@Nullable Object> parts = new ArrayList<>();
    if (type.isEnum()) {
      parts.add(String.class);
    } else if (declared instanceof ParameterizedType generic && isJdk(type)) {
      Stream.of(generic.getActualTypeArguments())
          .forEach(argument -> parts.add(isLeaf(argument) ? example(argument) : null));
    }
    return new Composite(TYPES.get(type), parts, null, false);
  }

  /** A bean in a collection is learnt from stored ones, as it may hold that collection again. */
  private static boolean isLeaf(Type element) {
    return element instanceof Class<?> type && (type.isEnum() || isJdk(type));
  }

  private static Object constant(Class<?> type, @Nullable Object name) {
    List<Enum<?>> all = Stream.of(type.getEnumConstants()).<Enum<?>>map(Enum.class::cast).toList();
    return all.stream()
        .filter(constant -> constant.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new Misfit(
                    "cannot hold '"
                        + name
                        + "', as "
                        + type.getName()
                        + " has only "
                        + all.stream().map(Enum::name).toList()));
  }

  private static Object bean(Class<?> type, List<@Nullable Object> parts, @Nullable Object old)
      throws ReflectiveOperationException {
    if (type.isRecord()) {
      Constructor<?> canonical =
          type.getDeclaredConstructor(
              Stream.of(type.getRecordComponents())
                  .map(RecordComponent::getType)
                  .toArray(Class<?>[]::new));
      canonical.setAccessible(true);
      return canonical.newInstance(parts.toArray());
    }
    Object bean = old == null ? blank(type) : old;
    for (int i = 0; i < parts.size(); i++) {
      FIELDS.get(type).get(i).set(bean, parts.get(i));
    }
    return bean;
  }

  /** Without a constructor for it, the object is made as Java's serialization would make it. */
  private static Object blank(Class<?> type) throws ReflectiveOperationException {
    Constructor<?> constructor =
        Stream.of(type.getDeclaredConstructors())
            .filter(one -> one.getParameterCount() == 0)
            .findFirst()
            .orElse(null);
    if (constructor == null) {
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
      constructor =
          (Constructor<?>)
              factory
                  .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
                  .invoke(
                      factory.getMethod("getReflectionFactory").invoke(null),
                      type,
                      Object.class.getConstructor());
    }
    constructor.setAccessible(true);
    return constructor.newInstance();
  }

  @SuppressWarnings("unchecked") // The parts have the types that the old ones had.
  private static Object container(Class<?> type, List<@Nullable Object> parts, @Nullable Object old)
      throws ReflectiveOperationException {
    if (type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), parts.size());
      IntStream.range(0, parts.size()).forEach(at -> Array.set(array, at, parts.get(at)));
      return array;
    }
    Object container = empty(type, old);
    if (container instanceof Collection<?>) {
      ((Collection<@Nullable Object>) container).addAll(parts);
      return container;
    }
    for (int i = 0; i < parts.size(); i += 2) {
      ((Map<@Nullable Object, @Nullable Object>) container).put(parts.get(i), parts.get(i + 1));
    }
    return container;
  }

  /**
   * One that cannot be made or filled, such as that of {@code List.of}, gives way to the usual one
   * of its kind.
   */
  private static Object empty(Class<?> type, @Nullable Object old)
      throws ReflectiveOperationException {
    if (old instanceof TreeMap<?, ?> sorted) {
      return new TreeMap<>(sorted.comparator());
    } else if (old instanceof TreeSet<?> sorted) {
      return new TreeSet<>(sorted.comparator());
    } else if (Modifier.isPublic(type.getModifiers())
        && Stream.of(type.getConstructors()).anyMatch(one -> one.getParameterCount() == 0)
        && !Modifier.isAbstract(type.getModifiers())) {
      return type.getConstructor().newInstance();
    } else if (Map.class.isAssignableFrom(type)) {
      return new LinkedHashMap<>();
    }
    return Set.class.isAssignableFrom(type) ? new LinkedHashSet<>() : new ArrayList<>();
  }
}
