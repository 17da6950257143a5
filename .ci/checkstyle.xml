<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
        "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job; these rules catch mistakes and sprawl. -->
<module name="Checker">
    <module name="TreeWalker">
        <module name="AvoidStarImport"/>
        <module name="UnusedImports"/>
        <module name="UnusedLocalVariable"/>
        <module name="NeedBraces"/>
        <module name="EmptyCatchBlock"/>
        <module name="EmptyStatement"/>
        <module name="EqualsHashCode"/>
        <module name="FallThrough"/>
        <module name="StringLiteralEquality"/>
        <module name="SimplifyBooleanExpression"/>
        <module name="SimplifyBooleanReturn"/>
        <module name="ModifierOrder"/>
        <module name="OneTopLevelClass"/>
        <module name="UpperEll"/>
        <module name="TypeName"/>
        <module name="ConstantName"/>
        <module name="MemberName"/>
        <module name="TodoComment">
            <property name="format" value="TODO|FIXME"/>
        </module>
        <module name="MethodLength">
            <property name="max" value="70"/>
        </module>
        <module name="NestedIfDepth">
            <property name="max" value="2"/>
        </module>
    </module>
</module>
