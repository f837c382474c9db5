<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.springframework.org/schema/beans
                           http://www.springframework.org/schema/beans/spring-beans.xsd">
  <bean class="org.apache.ignite.configuration.ClientConfiguration">
    <property name="addresses" value="127.0.0.1:10800"/>
    <property name="clusterDiscoveryEnabled" value="false"/>
  </bean>
</beans>
