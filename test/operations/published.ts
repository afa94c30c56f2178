// The operations that the two texts define, each with an example of its path.

const routes = (lines: string) => lines.trim().split(/\s*[\n,]\s*/);

export const OCS_1_6 = routes(`
  GET config
  POST person/check, POST person/add, GET person/data, GET person/data/ann
  GET person/self, POST person/self, GET person/balance, GET person/attributes/ann/app/key
  POST person/setattribute/app/key, POST person/deleteattribute/app/key
  GET friend/data/ann, GET friend/receivedinvitations, GET friend/sentinvitations
  POST friend/invite/ann, POST friend/approve/ann, POST friend/decline/ann, POST friend/cancel/ann
  GET message, GET message/1, GET message/1/1, POST message/1
  GET activity, POST activity
  GET content/categories, GET content/licenses, GET content/distributions
  GET content/dependencies, GET content/homepages
  GET content/data, GET content/data/1, GET content/download/1/1, POST content/vote/1
  POST content/add, POST content/edit/1, POST content/delete/1
  POST content/uploaddownload/1, POST content/deletedownload/1
  POST content/uploadpreview/1/1, POST content/deletepreview/1/1, GET content/recommendations/1
  GET fan/data/1, GET fan/status/1, POST fan/add/1, POST fan/remove/1
  GET knowledgebase/data, GET knowledgebase/data/1, POST knowledgebase/data
  GET event/data, GET event/data/1, POST event/add, POST event/edit/1, POST event/delete/1
  GET comments/data/1/1/0, POST comments/add, POST comments/vote/1
  GET privatedata/getattribute/app/key, POST privatedata/setattribute/app/key
  POST privatedata/deleteattribute/app/key
  GET forum/list, GET forum/topics/list, POST forum/topic/add
  POST buildservice/project/create, GET buildservice/project/get/1
  POST buildservice/project/delete/1, POST buildservice/project/edit/1
  GET buildservice/project/list, POST buildservice/project/uploadsource/1
  GET buildservice/remoteaccounts/list, POST buildservice/remoteaccounts/add
  POST buildservice/remoteaccounts/edit/1, GET buildservice/remoteaccounts/get/1
  POST buildservice/remoteaccounts/remove/1
  GET buildservice/buildservices/list, GET buildservice/buildservices/get/1
  GET buildservice/jobs/list/1, POST buildservice/jobs/create/1/1/1
  POST buildservice/jobs/cancel/1, GET buildservice/jobs/get/1, GET buildservice/jobs/getoutput/1
  GET buildservice/publishing/getpublishingcapabilities, GET buildservice/publishing/getpublisher/1
  POST buildservice/publishing/publishtargetresult/1/1
  POST buildservice/publishing/savefields/1, GET buildservice/publishing/getfields/1
`);

export const OCS_2_0 = routes(`
  POST cloud/shares, POST cloud/shares/1/accept, POST cloud/shares/1/decline
  POST cloud/shares/1/unshare
  GET apps/files_sharing/api/v1/shares, POST apps/files_sharing/api/v1/shares
  GET apps/files_sharing/api/v1/shares/1, PUT apps/files_sharing/api/v1/shares/1
  DELETE apps/files_sharing/api/v1/shares/1
  GET cloud/activity
  POST cloud/users, GET cloud/users, GET cloud/users/ann, PUT cloud/users/ann
  DELETE cloud/users/ann
  GET cloud/users/ann/groups, POST cloud/users/ann/groups, DELETE cloud/users/ann/groups
  GET cloud/users/ann/subadmins, POST cloud/users/ann/subadmins, DELETE cloud/users/ann/subadmins
  GET cloud/groups, POST cloud/groups, GET cloud/groups/staff, GET cloud/groups/staff/subadmins
  DELETE cloud/groups/staff
  GET cloud/apps, GET cloud/apps/files, POST cloud/apps/files, DELETE cloud/apps/files
  POST privatedata/setattribute/app/key, GET privatedata/getattribute/app/key
  POST privatedata/deleteattribute/app/key
`);
