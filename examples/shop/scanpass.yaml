apps:
  - client_id: shop
    name: Lantern Shop
    client_secret: ${SHOP_SECRET}
    redirect_uris: ['${SHOP_URL}/callback']
    origins: ['${SHOP_URL}']
    backchannel_logout_uri: ${SHOP_URL}/logout-notice
    reverse: true

scenes:
  checkout:
    title: { en: Pay on your phone, zh-CN: 在手机上付款 }
    callback: ${SHOP_URL}/checkout
    confirm: true
    menu: false
