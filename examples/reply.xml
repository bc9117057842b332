<?xml version="1.0" encoding="utf-8"?>
<nta>
	<declaration>broadcast chan ping, pong;
const int DEADLINE = 2;</declaration>
	<template>
		<name>Late</name>
		<declaration>clock x;</declaration>
		<location id="id0" x="0" y="0"><name>idle</name></location>
		<location id="id1" x="187" y="0"><name>waiting</name><label kind="invariant">x &lt;= 10 * DEADLINE</label></location>
		<location id="id2" x="408" y="0"><name>late_a</name></location>
		<init ref="id0"/>
		<transition>
			<source ref="id0"/><target ref="id1"/>
			<label kind="synchronisation">ping?</label><label kind="assignment">x = 0</label>
		</transition>
		<transition>
			<source ref="id1"/><target ref="id2"/>
			<label kind="guard">x &gt; DEADLINE</label><label kind="synchronisation">pong?</label>
		</transition>
	</template>
	<template>
		<name>Prompt</name>
		<declaration>clock x;</declaration>
		<location id="id3" x="0" y="0"><name>idle</name></location>
		<location id="id4" x="187" y="0"><name>waiting</name><label kind="invariant">x &lt;= DEADLINE</label></location>
		<location id="id5" x="374" y="0"><name>answered</name></location>
		<init ref="id3"/>
		<transition>
			<source ref="id3"/><target ref="id4"/>
			<label kind="synchronisation">ping?</label><label kind="assignment">x = 0</label>
		</transition>
		<transition>
			<source ref="id4"/><target ref="id5"/>
			<label kind="synchronisation">pong?</label>
		</transition>
	</template>
	<system>system Late, Prompt;</system>
</nta>
