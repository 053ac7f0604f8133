apps:
  - client_id: shop
    name: Lantern Shop
    client_secret: ${SHOP_SECRET}
    origins: ['${SHOP_URL}']
    backchannel_logout_uri: ${SHOP_URL}/logout-notice
    reverse: true

issuers:
  - { issuer: '${SHOP_URL}', secret: '${APP_JWT_SECRET}' }

scanner_app:
  name: Lantern
  open_url: ${SHOP_URL}/app?url={url}

scenes:
  checkout:
    title: { en: Pay on your phone, zh-CN: 在手机上付款 }
    callback: ${SHOP_URL}/checkout
    result_from: shop
    confirm: true
    menu: false
