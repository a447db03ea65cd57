<?xml version="1.0" encoding="UTF-8"?>
<!-- The types that Twiddle opens and that shared-mime-info lacks. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-scala-scale">
    <comment>Scala musical scale</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.scl"/>
  </mime-type>
  <mime-type type="audio/x-caf">
    <comment>Core Audio Format sound</comment>
    <glob pattern="*.caf"/>
  </mime-type>
  <mime-type type="audio/x-rf64">
    <comment>RF64 sound</comment>
    <glob pattern="*.rf64"/>
  </mime-type>
  <mime-type type="audio/x-w64">
    <comment>Wave64 sound</comment>
    <glob pattern="*.w64"/>
  </mime-type>
  <mime-type type="audio/eac3">
    <comment>Enhanced AC-3 sound</comment>
    <glob pattern="*.eac3"/>
  </mime-type>
</mime-info>
