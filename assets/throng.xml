<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-throng-scenario">
    <comment>Throng scenario</comment>
    <sub-class-of type="text/plain"/>
    <icon name="throng"/>
    <!-- Other programs keep their own things in .ron files, so their claim weighs more. -->
    <glob pattern="*.ron" weight="40"/>
    <magic>
      <match type="string" offset="0:1024" value="Plan("/>
      <match type="string" offset="0:1024" value="Corridor("/>
    </magic>
  </mime-type>
</mime-info>
