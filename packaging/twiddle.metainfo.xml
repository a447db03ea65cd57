<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <!-- Twiddle has no domain and no home page, so the id names none. -->
  <id>local.twiddle.Twiddle</id>
  <name>Twiddle</name>
  <summary>See sound, tune an instrument, and equalize what you hear</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <developer_name>The Twiddle authors</developer_name>
  <description>
    <p>Twiddle is a spectrum analyzer, instrument tuner, equalizer and room corrector in one window, with a command for each job.</p>
    <ul>
      <li>See the spectrum and spectrogram of a microphone or a file, and remove noise and hum</li>
      <li>Tune any instrument in any temperament, and a piano with its own stretch</li>
      <li>Equalize files or all that the computer plays, with presets from AutoEq, REW and Equalizer APO</li>
      <li>Measure speakers in a room, and fit a correction for them or for headphones</li>
    </ul>
  </description>
  <launchable type="desktop-id">twiddle.desktop</launchable>
  <provides>
    <binary>twiddle</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.2.0" date="2026-12-24"/>
  </releases>
</component>
