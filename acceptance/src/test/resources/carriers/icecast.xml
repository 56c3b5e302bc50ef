<icecast>
  <hostname>radio.example</hostname>
  <!-- A listener who comes late still gets the whole song. -->
  <limits><burst-size>2000000</burst-size><queue-size>4000000</queue-size></limits>
  <authentication><source-password>secret</source-password></authentication>
  <listen-socket><port>8000</port></listen-socket>
  <paths><logdir>@</logdir><webroot>@/www</webroot><adminroot>@/www</adminroot></paths>
  <logging><accesslog>-</accesslog><errorlog>-</errorlog></logging>
  <security><changeowner><user>nobody</user><group>nogroup</group></changeowner></security>
</icecast>
