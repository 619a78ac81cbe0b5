/** The commonest link types of packet captures, from tcpdump.org's list. */
export const LINK_TYPES = {
  0: 'BSD loopback',
  1: 'Ethernet',
  9: 'PPP',
  101: 'raw IP',
  105: 'IEEE 802.11',
  113: 'Linux cooked',
  127: 'radiotap',
  195: 'IEEE 802.15.4',
  220: 'Linux USB',
  227: 'SocketCAN',
  228: 'IPv4',
  229: 'IPv6',
  249: 'USBPcap',
  251: 'Bluetooth LE',
  276: 'Linux cooked v2',
};
