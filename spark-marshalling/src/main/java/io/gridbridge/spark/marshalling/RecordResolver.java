package io.gridbridge.spark.marshalling;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.stream.Stream;
import org.jboss.marshalling.ObjectResolver;

/** Sends a Java record as its class and components, since River reaches only public records. */
final class RecordResolver implements ObjectResolver {
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return new Shape(type);
        }
      };

  @Override
  public Object writeReplace(Object original) {
    return original instanceof Record ? new State(original) : original;
  }

  @Override
  public Object readResolve(Object replacement) {
    return replacement instanceof State state ? state.toRecord() : replacement;
  }

  private static final class State implements Serializable {
    private static final long serialVersionUID = 1;

    private final Class<?> type;
    private final Object[] components;

    State(Object record) {
      type = record.getClass();
      Method[] accessors = SHAPES.get(type).accessors;
      components = new Object[accessors.length];
      try {
        for (int i = 0; i < accessors.length; i++) {
          components[i] = accessors[i].invoke(record);
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("Cannot read the components of " + type + ".", e);
      }
    }

    Object toRecord() {
      try {
        return SHAPES.get(type).constructor.newInstance(components);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("Cannot call the constructor of " + type + ".", e);
      }
    }
  }

  private static final class Shape {
    final Method[] accessors;
    final Constructor<?> constructor;

    Shape(Class<?> type) {
      RecordComponent[] components = type.getRecordComponents();
      accessors = Stream.of(components).map(RecordComponent::getAccessor).toArray(Method[]::new);
      try {
        constructor =
            type.getDeclaredConstructor(
                Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      } catch (NoSuchMethodException e) {
        throw new IllegalStateException(type + " has no canonical constructor.", e);
      }
      Method.setAccessible(accessors, true);
      constructor.setAccessible(true);
    }
  }
}
